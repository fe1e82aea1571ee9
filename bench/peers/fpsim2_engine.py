"""FPSim2 with its fingerprints in memory. Argument: threads."""

import sys
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

from driver import answer, require, serve, timed

require("rdkit", "FPSim2")

from FPSim2 import FPSim2Engine
from FPSim2.io import create_db_file
from rdkit import Chem, RDLogger, rdBase


class Peer:
    def __init__(self, threads: int) -> None:
        self.threads = threads

    def load(self, molecules: list[str]) -> dict[str, float]:
        def build() -> FPSim2Engine:
            with tempfile.TemporaryDirectory() as folder:
                file = str(Path(folder) / "fingerprints.h5")
                records = [[smiles, row] for row, smiles in enumerate(molecules)]
                create_db_file(records, file, "smiles", "Morgan", {"radius": 2, "fpSize": 2048})
                return FPSim2Engine(file)

        self.engine, seconds = timed(build)
        return {"parse and fingerprint": seconds}

    def similar(self, smiles: str, threshold: float) -> dict[str, Any] | None:
        if Chem.MolFromSmiles(smiles) is None:
            return None
        hits, seconds = timed(lambda: self.engine.similarity(smiles, threshold, n_workers=self.threads))
        return answer(hits["mol_id"], seconds)


RDLogger.DisableLog("rdApp.*")
serve(f"FPSim2 {version('FPSim2')}, RDKit {rdBase.rdkitVersion}", Peer(int(sys.argv[1])))
