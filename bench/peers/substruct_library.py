"""RDKit's SubstructLibrary with its pattern-fingerprint screen. Arguments: the molecule holder, and threads."""

import sys
from typing import Any

from driver import answer, require, serve, timed

require("rdkit")

from rdkit import Chem, RDLogger, rdBase
from rdkit.Chem import rdSubstructLibrary


def read_query(query: dict[str, str]) -> Chem.Mol | None:
    if query["readAs"] == "smarts":
        mol = Chem.MolFromSmarts(query["text"])
    else:
        parameters = Chem.SmilesParserParams()
        parameters.removeHs = False
        mol = Chem.MolFromSmiles(query["text"], parameters)
    return None if mol is None else Chem.MergeQueryHs(mol)


class Peer:
    def __init__(self, holder: str, threads: int) -> None:
        molecules = getattr(rdSubstructLibrary, holder)()
        self.library = rdSubstructLibrary.SubstructLibrary(molecules, rdSubstructLibrary.PatternHolder())
        self.threads = threads
        self.rows: list[int] = []

    def load(self, molecules: list[str]) -> dict[str, float]:
        def add_all() -> None:
            for row, smiles in enumerate(molecules):
                if (mol := Chem.MolFromSmiles(smiles)) is not None:
                    self.library.AddMol(mol)
                    self.rows.append(row)

        return {"parse and fingerprint": timed(add_all)[1]}

    def substructure(self, query: dict[str, str]) -> dict[str, Any] | None:
        def search() -> Any:
            if (mol := read_query(query)) is None:
                return None
            return self.library.GetMatches(mol, useChirality=True, numThreads=self.threads, maxResults=-1)

        hits, seconds = timed(search)
        return None if hits is None else answer((self.rows[hit] for hit in hits), seconds)

    def unscreened(self, query: dict[str, str], rows: list[int]) -> list[int]:
        mol, wanted = read_query(query), set(rows)
        return [
            row
            for place, row in enumerate(self.rows)
            if row in wanted and self.library.GetMol(place).HasSubstructMatch(mol, useChirality=True)
        ]


RDLogger.DisableLog("rdApp.*")
serve(f"SubstructLibrary with {sys.argv[1]}, RDKit {rdBase.rdkitVersion}", Peer(sys.argv[1], int(sys.argv[2])))
