"""The folder that a run works in. It makes each input when first asked, and keeps it."""
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import inputs
from generate import Registry
from servers import Lodestone, Virtuoso


@dataclass
class Workspace:
    folder: Path
    binary: Path
    records: int
    ead: Path
    seconds: int  # of each run of wrk

    def file(self, name: str, content: Iterable[bytes]) -> Path:
        path = self.folder / name
        if not path.exists():
            with (partial := self.folder / "partial").open("wb") as out:
                out.writelines(content)
            partial.rename(path)
        return path

    def data(self) -> Path:
        return self.file("data.nq", map(str.encode, Registry(self.records).everything()))

    def template(self) -> Path:
        return self.file("template.nq", inputs.template(self.data()))

    def rif(self) -> dict[int, Path]:
        """Return two RIF-CS files, one four times the other, by their numbers of collections."""
        return {count: self.file(f"rif-{count}.xml", inputs.rif_cs(count)) for count in (self.records // 8, self.records // 2)}

    def fresh(self, name: str, copy_of: str | None = None) -> Path:
        """Return the path of a folder that is absent, or is a new copy of another."""
        path = self.folder / name
        shutil.rmtree(path, ignore_errors=True)
        if copy_of:
            shutil.copytree(self.folder / copy_of, path)
        return path

    def lodestone(self, store: str = "store") -> Lodestone:
        return Lodestone(self.binary, self.folder / store)

    def virtuoso(self, database: str = "virtuoso") -> Virtuoso:
        return Virtuoso(self.folder / database, self.folder)
