"""Takes off a folder of models on a Dask cluster, one file to a task, and prints one CSV table.

    python portfolio.py FOLDER [SCHEDULER]

With no scheduler's address it starts a cluster on this machine. Workers must see the folder at the same path.
"""

import sys
from pathlib import Path

import pandas as pd
from distributed import Client, LocalCluster

import netbody


def take_off(path: Path) -> list[netbody.Record]:
    # The cluster already keeps every core busy.
    return netbody.open(path, threads=1).records(threads=1)


def main(folder: str, scheduler: str | None = None) -> int:
    paths = sorted(path for path in Path(folder).resolve().iterdir() if ".ifc" in path.suffix.lower())
    tables = []
    with Client(scheduler or LocalCluster(host="127.0.0.1", dashboard_address=None)) as client:
        for path, future in zip(paths, client.map(take_off, paths), strict=True):
            if (error := future.exception()) is None:
                tables.append(pd.DataFrame(future.result()).assign(file=path.name))
            else:
                print(f"skipped {path.name}: {error}", file=sys.stderr)
    if tables:
        pd.concat(tables).to_csv(sys.stdout, index=False)
    return 0 if len(tables) == len(paths) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
