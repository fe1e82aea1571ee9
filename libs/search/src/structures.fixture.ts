const words = (text) => text.trim().split(/\s+/);

export const STRUCTURES = [
  // Drugs and their ring systems
  ...words(String.raw`
    CC(=O)Oc1ccccc1C(=O)O Cn1cnc2c1c(=O)n(C)c(=O)n2C CC(C)Cc1ccc(cc1)[C@H](C)C(=O)O CN1CCC[C@H]1c1cccnc1
    CC1(C)S[C@@H]2[C@H](NC(=O)Cc3ccccc3)C(=O)N2[C@H]1C(=O)O CN1CC[C@]23c4c5ccc(O)c4O[C@H]2[C@@H](O)C=C[C@H]3[C@H]1C5
    C[C@]12CC[C@H]3[C@@H](CCC4=CC(=O)CC[C@]34C)[C@@H]1CC[C@@H]2O Nc1ccc(cc1)S(=O)(=O)Nc1ccon1 O=c1cccc[nH]1
    Cc1ccc(NC(=O)c2ccc(CN3CCN(C)CC3)cc2)cc1Nc1nccc(n1)-c1cccnc1 FC(F)(F)c1cc(Br)c(I)c(Cl)c1C#N c1ccc2[nH]ccc2c1
    c1ccc2c(c1)-c1ccccc1-2 c1ccc2cccc2cc1 c1cc[se]c1 c1ccsc1 O=S1(=O)C=CC=C1 c1c[cH-]cc1 c1cc[o+]cc1 [O-][n+]1ccccc1
    C12C3C4C1C5C2C3C45 C1C2CC3CC1CC(C2)C3 C1CC2CCC1CC2 C1CC12CCC2 C1CCCCCCC1 C1CCCCCCCCCCCOCCN1 C1CO1 C1=CC=CC=CC=C1
    C CC C=C C#C C=C=C O=C=O N O CO CCCCCCCCCCCC CN=[N+]=[N-] C[N+](=O)[O-] OB(O)c1ccccc1 C[Si](C)(C)OP(=O)(O)O
    FS(F)(F)(F)(F)c1ccccc1 CSSC [C-]#[O+] NC(=[NH2+])N`),
  // Stereo
  ...words(String.raw`
    C[C@H](N)C(=O)O C[C@@H](N)C(=O)O CC(N)C(=O)O C[C@](N)(O)F C[C@@](N)(O)F C[C@H]1CC[C@@H](C)CC1 C[C@H]1CC[C@H](C)CC1
    C[S@](=O)CC C[S@@](=O)CC C[P@](=O)(O)OC C[C@@H](O)[C@H](O)C OC[C@H]1O[C@@H](O)[C@H](O)[C@@H](O)[C@@H]1O
    C/C=C/C C/C=C\C CC=CC C/C(F)=C(/Cl)N C/C(F)=C(\Cl)N C/C=C/C=C\C(=O)O C/C=N/O C/C=N\O [H]/N=C(/C)N C1CCC/C=C/CC1
    C/C(N)=C/c1ccccc1 C[Pt@SP1](F)(Cl)Br C[C@H]([2H])O C[C@@H]([2H])O`),
  "C[C@H](O)[C@H](N)CC |&1:1,3|",
  "C[C@H](O)[C@@H](N)CC |o1:1,a:3|",
  // Salts and metals
  ...words(String.raw`
    [Na+].[Cl-] CC(=O)[O-].[K+] C[NH3+].[Br-].O.O [Ca+2].[O-]S(=O)(=O)[O-] C[N+](C)(C)C.F[P-](F)(F)(F)(F)F [Fe+3]
    N->[Pt](<-N)(Cl)Cl C1CN->[Cu+2]<-N1 c1ccn(->[Zn](Cl)Cl)cc1 C[Mg]Br [Li]CCCC C[Sn](C)(C)C O=[Os](=O)(=O)=O
    [Fe+2].c1c[cH-]cc1.c1c[cH-]cc1 Cl[Mo](Cl)$[Mo](Cl)Cl C1CO[Ti]O1 [BH4-].[Na+] [BH3-][N+](C)(C)C [He]`),
  // Isotopes, hydrogens, radicals and dummy atoms
  ...words(String.raw`
    [13CH4] [13CH3]C(=O)O [2H]C([2H])([2H])O [3H]c1ccccc1 [1H]OC [18F]CCO [H][H] [H+].[Cl-] [H-].[Na+] [2H]O[2H]
    C[CH2] [CH2] CC1(C)CCCC(C)(C)N1[O] [O][O] *C *c1ccccc1 [1*]CC[2*] *N* [CH3:7][OH:300] C~N`),
  "*CC(=O)N* |$_R1;;;;;_R2$|",
  "*C(C)C* |Sg:n:1,2,3::ht|",
];

/** One of each kind of atom test that RDKit's SMARTS has. */
export const ATOM_PRIMITIVES = words(`
  * a A C N O S P F Cl Br I B c n o s se Si Na Pt Fe #0 #6 #7 #8 #16 #78 H0 H1 H2 H3 H4 h h0 h1 h2 h3
  D D0 D1 D2 D3 D4 D6 d d0 d1 d2 d3 X X1 X2 X3 X4 X6 v v0 v1 v2 v3 v4 v5 v6 R R0 R1 R2 R3 r r0 r3 r4 r5 r6 r8 r15
  k k0 k3 k4 k5 k6 k8 k15 x x0 x2 x3 x4 z z0 z1 z2 z3 Z Z0 Z1 Z2 + +0 +1 +2 ++ +3 - -1 -2 0* 2* 13* 18* ^0 ^1 ^2 ^3 ^4 ^5
  D{2-3} D{3-} D{-1} d{1-2} X{3-} h{1-2} h{-1} v{4-} R{2-} R{-1} R{1-2} r{5-6} r{7-} r{-4} k{4-5} k{7-} k{-4}
  x{3-} x{-2} z{1-2} z{2-} Z{-1} +{1-2} +{2-} -{1-2} -{-1}`);

export const BOND_PRIMITIVES = words("- = # $ : ~ @");
