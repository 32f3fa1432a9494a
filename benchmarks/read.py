"""How long assessment files take to read, at one and at ten times the size.

    python benchmarks/read.py [--json] [PATH ...]

Each figure is the least processor time of five readings, from bytes in memory to the summary
that `hcrlab inspect` prints. Each PATH (a file, or a folder of tables) is timed as well.
"""

import argparse
import gzip
import json
import sys
import time
from contextlib import suppress
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from hcrlab import InputError
from hcrlab.readers.decoding.sources import Source, read_paths
from hcrlab.readers.opening import Contents
from tests.readers import made_up, r_writing
from tests.readers.reading import workbook


def files_by_format(times):
    """Made-up files whose size is in proportion to `times`."""
    by_year = made_up.truth(years=50 * times, last_age=15)
    by_age = made_up.age_rows(made_up.truth(years=2, last_age=20 * times))
    iterations = made_up.flstock(made_up.truth(), scales=range(1, 200 * times + 1))
    sexes = made_up.two_sexes(years=50 * times, first_age=0, last_age=40)
    crowd = r_writing.r_function_with(
        r_writing.r_vector([r_writing.r_numbers([1])] * 700_000 * times)
    )
    om = r_writing.r_s4("FLom", {"sr": crowd, "stock": made_up.flstock(made_up.truth())})
    return {
        "FLom, 700,000 objects": {"om.rds": r_writing.rds(om)},
        "FLStock, 50 years": {"stock.rds": r_writing.rds(made_up.flstock(by_year))},
        "FLStock, 200 iterations": {"stock.rds": gzip.compress(r_writing.rds(iterations))},
        "Report.sso, 50 years": {"Report.sso": made_up.report_sso(*sexes)},
        "TAF, 50 years": made_up.taf_files(by_year),
        "CSV, 20 ages": {"table.csv": made_up.as_text(by_age).encode()},
        "Excel, 20 ages": {"table.xlsx": workbook(Sheet1=by_age)},
    }


def seconds(sources, may_be_refused=False):
    def once():
        start = time.process_time()
        with suppress(*[InputError] * may_be_refused):
            contents = Contents(sources)
            for name in contents.names:
                contents.read(name, {}).summary()
        return time.process_time() - start

    return min(once() for _ in range(5))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*")
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    figures = {}
    for times, key in ((1, "seconds"), (10, "seconds_10x")):
        for name, files in files_by_format(times).items():
            figures.setdefault(name, {})[key] = seconds([Source(*file) for file in files.items()])
    bomb = [Source("bomb.rds", gzip.compress(bytes(10**6)) * 5000)]
    figures["Refusing 5 GB of gzip"] = {"seconds": seconds(bomb, may_be_refused=True)}
    for path in options.paths:
        figures[path] = {"seconds": seconds(read_paths([path]), may_be_refused=True)}
    if options.json:
        print(json.dumps(figures, indent=2))
        return
    for name, row in figures.items():
        one, ten = row["seconds"], row.get("seconds_10x")
        larger = f"{1000 * ten:8.1f} ms at 10x ({ten / one:4.1f} times)" if ten else ""
        print(f"{1000 * one:8.1f} ms {larger:32} {name}")


if __name__ == "__main__":
    main()
