/** Canonical SMILES and InChIKeys, like every chemical value in these suites, are from Python RDKit. */
export const ASPIRIN = "CC(=O)Oc1ccccc1C(=O)O";
export const ASPIRIN_KEY = "BSYNRYMUTXBXSQ-UHFFFAOYSA-N";
export const ASPIRIN_INCHI = "InChI=1S/C9H8O4/c1-6(10)13-8-5-3-2-4-7(8)9(11)12/h2-5H,1H3,(H,11,12)";
export const ASPIRIN_METHYL_ESTER = "COC(=O)c1ccccc1OC(C)=O";
export const SALICYLIC_ACID = "O=C(O)c1ccccc1O";
export const CAFFEINE = "Cn1c(=O)c2c(ncn2C)n(C)c1=O";
export const L_ALANINE = "C[C@H](N)C(=O)O";
export const L_ALANINE_KEY = "QNAYBMKLOCPYGJ-REOHCLBHSA-N";
export const D_ALANINE = "C[C@@H](N)C(=O)O";

export const L_ALANINE_MOLFILE = `L-alanine
  drawing

  6  5  0  0  1  0  0  0  0  0999 V2000
    0.0000    0.0000    0.0000 C   0  0  0  0  0  0  0  0  0  0  0  0
    1.2990    0.7500    0.0000 C   0  0  0  0  0  0  0  0  0  0  0  0
    1.2990    2.2500    0.0000 N   0  0  0  0  0  0  0  0  0  0  0  0
    2.5981    0.0000    0.0000 C   0  0  0  0  0  0  0  0  0  0  0  0
    2.5981   -1.5000    0.0000 O   0  0  0  0  0  0  0  0  0  0  0  0
    3.8971    0.7500    0.0000 O   0  0  0  0  0  0  0  0  0  0  0  0
  2  1  1  6
  2  3  1  0
  2  4  1  0
  4  5  2  0
  4  6  1  0
M  END
`;

export const L_ALANINE_MRV = `<cml><MDocument><MChemicalStruct><molecule molID="m1">
<atomArray atomID="a1 a2 a3 a4 a5 a6" elementType="C C N C O O"
  x2="0 1.299 1.299 2.598 2.598 3.897" y2="0 0.75 2.25 0 -1.5 0.75"/>
<bondArray>
  <bond id="b1" atomRefs2="a2 a1" order="1"><bondStereo>H</bondStereo></bond>
  <bond id="b2" atomRefs2="a2 a3" order="1"/><bond id="b3" atomRefs2="a2 a4" order="1"/>
  <bond id="b4" atomRefs2="a4 a5" order="2"/><bond id="b5" atomRefs2="a4 a6" order="1"/>
</bondArray>
</molecule></MChemicalStruct></MDocument></cml>`;

/** Methanol for "O", methylamine for "N", and so on. */
export function methylMolfile(element: string, title = "") {
  return `${title}
  drawing

  2  1  0  0  0  0  0  0  0  0999 V2000
    0.0000    0.0000    0.0000 C   0  0  0  0  0  0  0  0  0  0  0  0
    1.2990    0.7500    0.0000 ${element.padEnd(3)} 0  0  0  0  0  0  0  0  0  0  0  0
  1  2  1  0
M  END
`;
}

export function sdRecord(molfile: string, fields: Record<string, string> = {}) {
  const data = Object.entries(fields).map(([name, value]) => `>  <${name}>\n${value}\n\n`);
  return `${molfile}${data.join("")}$$$$\n`;
}
