type Drug = [name: string, smiles: string, approvedInUs: number];

interface Series {
  hypothesis: string;
  designSet: string;
  tags: string[];
  drugs: Drug[];
}

/** Well-known drugs. The year is that of first approval in the United States; the statuses they get are made up. */
export const DEMO_SERIES: Series[] = [
  {
    hypothesis: "Block the kinase hinge",
    designSet: "BCR-ABL",
    tags: ["kinase", "oncology"],
    drugs: [
      ["Imatinib", "Cc1ccc(NC(=O)c2ccc(CN3CCN(C)CC3)cc2)cc1Nc1nccc(-c2cccnc2)n1", 2001],
      ["Dasatinib", "Cc1nc(Nc2ncc(C(=O)Nc3c(C)cccc3Cl)s2)cc(N2CCN(CCO)CC2)n1", 2006],
      ["Nilotinib", "Cc1cn(-c2cc(NC(=O)c3ccc(C)c(Nc4nccc(-c5cccnc5)n4)c3)cc(C(F)(F)F)c2)cn1", 2007],
      ["Ponatinib", "Cc1ccc(C(=O)Nc2ccc(CN3CCN(C)CC3)c(C(F)(F)F)c2)cc1C#Cc1cnc2cccnn12", 2012],
    ],
  },
  {
    hypothesis: "Block the kinase hinge",
    designSet: "EGFR",
    tags: ["kinase", "oncology"],
    drugs: [
      ["Gefitinib", "COc1cc2ncnc(Nc3ccc(F)c(Cl)c3)c2cc1OCCCN1CCOCC1", 2003],
      ["Erlotinib", "C#Cc1cccc(Nc2ncnc3cc(OCCOC)c(OCCOC)cc23)c1", 2004],
      ["Lapatinib", "CS(=O)(=O)CCNCc1ccc(-c2ccc3ncnc(Nc4ccc(OCc5cccc(F)c5)c(Cl)c4)c3c2)o1", 2007],
      ["Afatinib", "CN(C)C/C=C/C(=O)Nc1cc2c(Nc3ccc(F)c(Cl)c3)ncnc2cc1O[C@H]1CCOC1", 2013],
      ["Osimertinib", "C=CC(=O)Nc1cc(Nc2nccc(-c3cn(C)c4ccccc34)n2)c(OC)cc1N(C)CCN(C)C", 2015],
    ],
  },
  {
    hypothesis: "Block the kinase hinge",
    designSet: "JAK",
    tags: ["kinase", "inflammation"],
    drugs: [
      ["Ruxolitinib", "N#CC[C@H](C1CCCC1)n1cc(-c2ncnc3[nH]ccc23)cn1", 2011],
      ["Tofacitinib", "C[C@@H]1CCN(C(=O)CC#N)C[C@@H]1N(C)c1ncnc2[nH]ccc12", 2012],
      ["Baricitinib", "CCS(=O)(=O)N1CC(CC#N)(n2cc(-c3ncnc4[nH]ccc34)cn2)C1", 2018],
    ],
  },
  {
    hypothesis: "Inhibit cyclooxygenase",
    designSet: "Carboxylic acids",
    tags: ["inflammation"],
    drugs: [
      ["Indomethacin", "COc1ccc2c(c1)c(CC(=O)O)c(C)n2C(=O)c1ccc(Cl)cc1", 1965],
      ["Ibuprofen", "CC(C)Cc1ccc([C@H](C)C(=O)O)cc1 |&1:8|", 1974],
      ["Naproxen", "COc1ccc2cc([C@H](C)C(=O)O)ccc2c1", 1976],
      ["Diclofenac", "O=C(O)Cc1ccccc1Nc1c(Cl)cccc1Cl", 1988],
    ],
  },
  {
    hypothesis: "Inhibit cyclooxygenase",
    designSet: "Coxibs",
    tags: ["inflammation", "selective"],
    drugs: [
      ["Celecoxib", "Cc1ccc(-c2cc(C(F)(F)F)nn2-c2ccc(S(N)(=O)=O)cc2)cc1", 1998],
      ["Rofecoxib", "CS(=O)(=O)c1ccc(C2=C(c3ccccc3)C(=O)OC2)cc1", 1999],
      ["Valdecoxib", "Cc1onc(-c2ccccc2)c1-c1ccc(S(N)(=O)=O)cc1", 2001],
    ],
  },
];
