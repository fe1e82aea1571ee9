"""Reads a JSON list of MRV documents on standard input, and writes the list of their InChIKeys as RDKit finds them."""

import json
import sys

from rdkit import Chem, RDLogger

RDLogger.DisableLog("rdApp.*")
json.dump([Chem.MolToInchiKey(Chem.MolFromMrvBlock(mrv)) for mrv in json.load(sys.stdin)], sys.stdout)
