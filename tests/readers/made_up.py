"""A made-up assessment with known answers, and writers of it in each format.

python -m tests.readers.made_up    writes assets/samples again, all but the .xls
"""

import gzip
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tests.readers.r_writing import (
    r_array,
    r_list,
    r_numbers,
    r_s4,
    r_texts,
    rds,
)

SAMPLES = Path(__file__).parents[2] / "assets" / "samples"
FBAR_AGES = (3, 6)


@dataclass
class Truth:
    """Tables of [year, age] in thousands and kg. The oldest age is a plus group."""

    ages: np.ndarray
    years: np.ndarray
    n: np.ndarray
    f: np.ndarray
    m: np.ndarray
    mat: np.ndarray
    sw: np.ndarray
    cw: np.ndarray
    time: float

    @property
    def ssb(self):
        return (self.n * self.mat * self.sw * np.exp(-self.time * (self.m + self.f))).sum(axis=1)

    @property
    def caught(self):
        return self.n * self.f / (self.f + self.m) * (1 - np.exp(-self.f - self.m))

    @property
    def catch(self):
        return (self.caught * self.cw).sum(axis=1)

    @property
    def fbar(self):
        return self.f[:, (self.ages >= FBAR_AGES[0]) & (self.ages <= FBAR_AGES[1])].mean(axis=1)


def truth(years=40, first_age=1, last_age=8, time=0.0, seed=1, growth=1.0, fishing=1.0):
    random = np.random.default_rng(seed)
    ages = np.arange(first_age, last_age + 1)
    ones = np.ones((years, len(ages)))
    level = 0.1 + 0.7 * np.sin(np.arange(years) * np.pi / 46) ** 2
    f = fishing * level[:, None] / (1 + np.exp(-1.5 * (ages - 2.5)))
    m, mat = ones * (0.2 + 0.3 / 2.0**ages), ones * np.clip((ages - 1) / 3.5, 0, 1)
    sw = (
        growth * 4 * (1 - np.exp(-0.3 * (ages + 0.3))) ** 3 * random.uniform(0.95, 1.05, ones.shape)
    )
    n = ones * 50_000 * np.exp(-0.35 * np.arange(len(ages)))
    for year in range(1, years):
        alive = n[year - 1] * np.exp(-m[year - 1] - f[year - 1])
        n[year, 1:] = alive[:-1]
        n[year, -1] += alive[-1]
        parents = (n[year - 1] * mat[year - 1] * sw[year - 1]).sum()
        n[year, 0] = 70_000 * parents / (35_000 + parents) * random.lognormal(0, 0.25)
    return Truth(ages, np.arange(2025 - years, 2025), n, f, m, mat, sw, 1.15 * sw, time)


def as_text(rows, separator=","):
    def spelled(cell):
        return cell if isinstance(cell, str) else "NA" if np.isnan(cell) else f"{cell:.7g}"

    return "".join(separator.join(map(spelled, row)) + "\n" for row in rows)


def age_labels(t):
    return [*map(str, t.ages[:-1]), f"{t.ages[-1]}+"]


def taf_rows(t):
    """The rows of each TAF table, by file name."""
    tables = {"natage": t.n, "fatage": t.f, "natmort": t.m, "maturity": t.mat, "wstock": t.sw}
    tables |= {"wcatch": t.cw, "catage": t.caught}
    tables |= dict.fromkeys(("propf", "propm"), np.full_like(t.n, t.time))
    rows = {
        f"{name}.csv": [["Year", *age_labels(t)], *np.column_stack([t.years, table]).tolist()]
        for name, table in tables.items()
    }
    summary = np.column_stack([t.years, t.n[:, 0], t.ssb, t.catch, t.fbar]).tolist()
    return rows | {"summary.csv": [["Year", "Rec", "SSB", "Catch", "Fbar"], *summary]}


def taf_files(t):
    return {name: as_text(rows).encode() for name, rows in taf_rows(t).items()}


def age_rows(t, year=-1):
    """One year as a table by age, with MFDP's headings."""
    columns = [t.n, t.m, t.mat, t.n * 0 + t.time, t.n * 0 + t.time, t.sw, t.f, t.cw]
    values = np.column_stack([column[year] for column in columns]).tolist()
    rows = [[label, *row] for label, row in zip(age_labels(t), values, strict=True)]
    return [["Age", "N", "M", "Mat", "PF", "PM", "SWt", "Sel", "CWt"], *rows]


def mfdp_text(t):
    later = [[row[0], "." if i > 1 else row[1], *row[2:]] for i, row in enumerate(age_rows(t, -2))]
    title = [["MFDP version 1a"], ["Run: made up"], ["Fbar age range: 3-6"], [""]]
    footer = [[""], ["Input units are thousands and kg - output in tonnes"]]
    return as_text([*title, ["2024"], *age_rows(t), [""], ["2025"], *later, *footer])


def flstock(*sexes, name="Made-up cod", seasons=1, scales=(1,), units=None, **slots):
    """An FLStock. `scales` multiplies the numbers in each iteration; `slots` replaces tables."""
    t = sexes[0]
    units = {"stock.n": "1000", "stock.wt": "kg", "harvest": "f", **(units or {})}
    fields = {"stock.n": "n", "harvest": "f", "m": "m", "mat": "mat", "stock.wt": "sw"}
    fields |= {"catch.wt": "cw", "catch.n": "caught", "catch": "catch"}
    tables = {slot: [getattr(sex, field) for sex in sexes] for slot, field in fields.items()}
    tables |= dict.fromkeys(("m.spwn", "harvest.spwn"), [t.n * 0 + t.time] * len(sexes))
    tables |= {slot.replace("_", "."): [table] for slot, table in slots.items()}
    quants = {}
    for slot, table in tables.items():
        values = np.reshape(table, (len(sexes), len(t.years), -1)).T[..., None, None, None]
        values = values * np.ones((seasons, 1, 1)) * (scales if slot == "stock.n" else (1,))
        names = r_list(
            age=r_texts(*(["all"] if slot == "catch" else t.ages)),
            year=r_texts(*t.years),
            unit=r_texts(*(["unique"] if len(sexes) == 1 else "FMU"[: len(sexes)])),
            season=r_texts(*range(1, seasons + 1)),
            area=r_texts("unique"),
            iter=r_texts(*range(1, values.shape[-1] + 1)),
        )
        quants[slot] = r_array(values, dimnames=names, units=r_texts(units.get(slot, "NA")))
    stated = r_numbers([t.ages[-1], *FBAR_AGES], names=r_texts("plusgroup", "minfbar", "maxfbar"))
    return r_s4("FLStock", {**quants, "name": r_texts(name), "range": stated})


def flpar(**values):
    names = r_list(params=r_texts(*values), iter=r_texts(1))
    rows = np.reshape(list(values.values()), (len(values), -1))
    return r_array(rows, dimnames=names, **{"class": r_texts("FLPar")})


def in_parts(t, seasons=(1,), areas=(1,), born=0, spawn=0):
    """`t` as FLR's slots of [age, year, unit, season, area, iteration], with the same totals.

    The seasons take these shares of F, and the areas hold these shares of the fish. Recruits
    arrive in the season `born`, and suffer all their M and F from then on.
    """

    def spread(table):
        return table.T[:, :, None, None, None, None] * np.ones((len(seasons), len(areas), 1))

    def by_season(shares):
        shares = np.tile(np.array(shares, float), (len(t.ages), 1))
        shares[0, :born] = 0
        return (shares / shares.sum(axis=1, keepdims=True))[:, None, None, :, None, None]

    f, m = spread(t.f) * by_season(seasons), spread(t.m) * by_season([1] * len(seasons))
    n = spread(t.n) * np.exp(f + m - np.cumsum(f + m, axis=3)) * np.array(areas)[:, None]
    n[0, :, :, :born] = 0
    spawns = (np.arange(len(seasons)) == spawn)[:, None, None]
    caught = n * f / np.maximum(f + m, 1e-30) * (1 - np.exp(-f - m))
    slots = {"stock.n": n, "harvest": f, "m": m, "mat": spread(t.mat) * spawns, "catch.n": caught}
    slots |= {"stock.wt": spread(t.sw), "catch.wt": spread(t.cw)}
    return slots | dict.fromkeys(("m.spwn", "harvest.spwn"), 0 * n)


def flstock_of(t, slots):
    names = r_list(
        age=r_texts(*t.ages),
        year=r_texts(*t.years),
        **dict.fromkeys(("unit", "season", "area", "iter"), r_texts(1)),
    )
    units = {"stock.n": "1000", "stock.wt": "kg", "harvest": "f"}
    quants = {
        slot: r_array(values, dimnames=names, units=r_texts(units.get(slot, "NA")))
        for slot, values in slots.items()
    }
    stated = r_numbers([t.ages[-1], *FBAR_AGES], names=r_texts("plusgroup", "minfbar", "maxfbar"))
    return r_s4("FLStock", {**quants, "range": stated})


def sam_fit(t, fleets=(1,), ssb=None, smoothed=False):
    """The last year has a survey and no catch, and the two oldest ages share one F."""
    count, ages = len(fleets), len(t.ages)
    keys = [np.minimum(np.arange(ages), ages - 2) + (ages - 1) * i for i in range(count)]
    log_f = np.log(np.concatenate([t.f.T[:-1] * share for share in fleets]))
    aux = [[year, 1, 1] for year in t.years[:-1]] + [[t.years[-1], count + 1, 1]]
    by_fleet = np.dstack([t.cw[:-1]] * count) if count > 1 else t.cw[:-1]
    data = {"years": t.years, "fleetTypes": [0] * count + [2], "aux": aux, "logobs": t.years}
    data |= {"natMor": t.m, "propMat": t.mat, "stockMeanWeight": t.sw * (1 + smoothed)}
    data |= {"catchMeanWeight": by_fleet, "landMeanWeight": 1.1 * by_fleet}
    data |= {"landFrac": 0.8 + 0 * by_fleet, "propF": t.time + 0 * t.m, "propM": t.time + 0 * t.m}
    conf = {"minAge": t.ages[:1], "maxAgePlusGroup": [1, 0], "fbarRange": FBAR_AGES}
    conf |= {"keyLogFsta": [*keys, [-1] * ages], "stockWeightModel": [smoothed]}
    pl = {"logN": np.log(t.n.T), "logF": log_f, "logSW": np.log([*t.sw, *t.sw[:10]])}
    own = r_numbers(np.log(t.ssb if ssb is None else ssb), names=r_texts(*["logssb"] * len(t.n)))
    lists = {"data": data, "conf": conf, "pl": pl}
    lists = {k: r_list(**{n: r_array(v) for n, v in each.items()}) for k, each in lists.items()}
    return r_list(sdrep=r_list(value=own), **lists)


def wham_fit(t, version=2):
    """Two fleets, and two years of projection."""
    by_stock = (None,) * (version - 1)
    f = np.array([0.3 * t.f, 0.7 * t.f])
    rep = {"NAA": t.n[2 * by_stock], "MAA": t.m[2 * by_stock], "SSB": t.ssb, "pred_catch": t.catch}
    rep["FAA"] = f if version == 2 else f.swapaxes(0, 1)
    data = {"agg_catch": np.ones((len(t.n) - 2, 2)), "n_fleets": [2], "mature": t.mat[by_stock]}
    data |= {"waa": [t.cw, t.sw], "waa_pointer_fleets": [1, 1], "waa_pointer_ssb": [2]}
    data |= {"fracyr_SSB": t.time + 0 * t.ssb, "Fbar_ages": np.arange(3, 7) - t.ages[0] + 1}
    if version == 2:
        data |= {"fleet_seasons": [[1], [1]], "fracyr_seasons": [1], "fleet_regions": [1, 1]}
    rep, data = (r_list(**{n: r_array(v) for n, v in each.items()}) for each in (rep, data))
    labels = {"ages.lab": r_texts(*age_labels(t))}
    return r_list(rep=rep, input=r_list(data=data), years=r_numbers(t.years[:-2]), **labels)


def report_sso(*sexes, old=False, survive=0.0, spawn_month=1):
    """A Report.sso with two fleets, which take 30% and 70% of the F. Ages start at 0.

    With `survive`, that share of what the second fleet catches is put back alive.
    """
    t, ages = sexes[0], list(map(str, sexes[0].ages))
    sex, year = ("Gender", "year") if old else ("Sex", "Yr")
    shares = {1: 0.3, 2: 0.7}
    each = [(s, i, y, one) for s, one in enumerate(sexes, 1) for i, y in enumerate(t.years)]
    catch, ssb = sum(one.catch for one in sexes), t.ssb
    caught = [one.caught for one in sexes]
    fleets = [f"{what}(B):_{fleet}" for fleet in shares for what in ("sel", "dead", "retain")]
    put_back = np.array([1, 1, 1, 1 / (1 - survive), 1, 1]) * np.repeat([0.3, 0.7], 3)

    def following(one):
        alive = one.n[-1] * np.exp(-one.m[-1] - one.f[-1])
        return [one.n[-1, 0], *alive[:-2], alive[-2] + alive[-1]]

    sections = {
        "DEFINITIONS": [["N_seasons", 1]]
        if old
        else [["N_seasons:", 1], ["Spawn_month:", spawn_month]],
        "PARAMETERS": [
            ["Num", "Label", "Value"],
            [1, "Eggs/kg_inter_Fem", 1],
            [2, "Eggs/kg_slope_wt_Fem", 0],
            [3, "SR_BH_steep", 0.7],
            [4, "SR_sigmaR", 0.45],
        ],
        "DERIVED_QUANTITIES": [
            ["F_report_basis:", "_abs_F;_with_F=Z-M;_for_ages_3_6"],
            ["LABEL" if old else "Label", "Value"],
            ["SPB_Virgin" if old else "SSB_Virgin", 250_000],
            ["Recr_Virgin", 60_000 * len(sexes)],
            ["TotYield_MSY" if old else "Dead_Catch_MSY", 30_000],
        ],
        "TIME_SERIES": [
            ["Area", "Yr", "Era", "Seas", "SpawnBio", *fleets],
            *([1, y, "TIME", 1, ssb[i], *catch[i] * put_back] for i, y in enumerate(t.years)),
            [1, t.years[-1] + 1, "FORE", 1, 1, *[0] * 6],
        ],
        "AGE_SELEX": [
            ["Factor", "Fleet", year, "Seas", sex, "Morph", "Label", *ages],
            *(
                ["Fecund", "NA", y, 1, 1, 1, "-", *t.mat[i] * t.sw[i]]
                for i, y in enumerate(t.years)
            ),
            *(
                ["bodywt", fleet, y, 1, s, s, "-", *one.cw[i] * (1 - survive / 2 * (fleet == 2))]
                for fleet in shares
                for s, i, y, one in each
            ),
        ],
        "NUMBERS_AT_AGE": [
            ["Area", "Bio_Pattern", sex, "Morph", "Yr", "Seas", "Beg/Mid", "Era", *ages],
            *([1, 1, s, s, y, 1, "B", "TIME", *one.n[i]] for s, i, y, one in each),
            *([1, 1, s, s, y, 1, "M", "TIME", *one.n[i] * 0.8] for s, i, y, one in each),
            *(
                [1, 1, s, s, 2025, 1, "B", "FORE", *following(one)]
                for s, one in enumerate(sexes, 1)
            ),
        ],
        "CATCH_AT_AGE": [
            ["Area", "Fleet", sex, "Morph", "Yr", "Seas", "Era", *ages],
            *(
                [1, fleet, s, s, y, 1, "TIME", *caught[s - 1][i] * share]
                for fleet, share in shares.items()
                for s, i, y, _ in each
            ),
        ],
        "Biology_at_age_in_endyr" + "_with_CV=f(LAA)" * old: [
            ["Seas", "Morph", sex, "Age", "M", "Wt_Beg", "Len_Mat", "Age_Mat"],
            *(
                [1, s, s, age, one.m[-1, a], one.sw[-1, a], 1, one.mat[-1, a]]
                for s, one in enumerate(sexes, 1)
                for a, age in enumerate(t.ages)
            ),
        ],
    }
    lines = ["#V3.24U" if old else "#V3.30.20.00;_made_up_for_hcrlab", ""]
    lines += [f"{'X' if old else 'Y'} {name}" for name in sections]
    for name, rows in sections.items():
        lines += ["", name + " report:1" * (not old), as_text(rows, " ")]
    return "\n".join([*lines, "", "END", ""]).encode()


def report_in_parts(t, seasons, areas, born, spawn):
    """A Report.sso of `in_parts`, for one sex, with a fleet in each area and no forecast."""
    slots = {k: v[:, :, 0, :, :, 0].T for k, v in in_parts(t, seasons, areas, born, spawn).items()}
    n, caught, ages = slots["stock.n"], slots["catch.n"], list(map(str, t.ages))
    ssb = (n * slots["mat"] * slots["stock.wt"]).sum(axis=-1)
    tonnes, fleets = (caught * t.cw).sum(axis=-1), np.arange(len(areas))
    each = [(at, [at[0] + 1, t.years[at[2]], at[1] + 1]) for at in np.ndindex(ssb.shape)]
    sections = {
        "DEFINITIONS": [["Spawn_month:", 1 + 12 * spawn / len(seasons)]],
        "PARAMETERS": [["Num", "Label", "Value"], [1, "SR_sigmaR", 0.45]],
        "DERIVED_QUANTITIES": [["Label", "Value"], ["SSB_Virgin", 250_000]],
        "TIME_SERIES": [
            ["Area", "Yr", "Seas", "Era", "SpawnBio", *(f"dead(B):_{f + 1}" for f in fleets)],
            *([*key, "TIME", ssb[at] or "_", *tonnes[at] * (fleets == at[0])] for at, key in each),
        ],
        "AGE_SELEX": [
            ["Factor", "Fleet", "Yr", "Seas", "Morph", *ages],
            *(["Fecund", "NA", y, 1, 1, *t.mat[i] * t.sw[i]] for i, y in enumerate(t.years)),
            *(["bodywt", *key, 1, *t.cw[at[2]]] for at, key in each),
        ],
        "NUMBERS_AT_AGE": [
            ["Area", "Yr", "Seas", "Sex", "Morph", "Beg/Mid", *ages],
            *([*key, 1, 1, "B", *n[at]] for at, key in each),
        ],
        "CATCH_AT_AGE": [
            ["Area", "Yr", "Seas", "Fleet", "Morph", *ages],
            *([*key, key[0], 1, *caught[at]] for at, key in each),
        ],
        "Biology_at_age_in_endyr": [
            ["Seas", "Morph", "Age", "M", "Wt_Beg", "Len_Mat", "Age_Mat"],
            *(
                [s + 1, 1, a, slots["m"][0, s, -1, a] * len(seasons), t.sw[-1, a], 1, t.mat[-1, a]]
                for s, a in np.ndindex(len(seasons), len(ages))
            ),
        ],
    }
    parts = (f"{name} report:1\n{as_text(rows, ' ')}" for name, rows in sections.items())
    return "\n".join(["#V3.30.20.00", *parts, "END\n"]).encode()


def two_sexes(**options):
    return truth(**options), truth(**options, seed=2, growth=0.7, fishing=0.6)


def catch_and_index():
    """Years, catch and biomass of a Schaefer stock, r 0.4 and K 100,000, fished down and back."""
    rates, biomass = 0.02 + 0.3 * np.sin(np.arange(35) * np.pi / 42) ** 2, [100_000.0]
    for rate in rates[:-1]:
        biomass.append(biomass[-1] * (1 + 0.4 * (1 - biomass[-1] / 100_000) - rate))
    return np.arange(1990, 2025), rates * biomass, np.array(biomass)


def catch_and_index_text():
    years, catch, biomass = catch_and_index()
    index = 0.002 * biomass * np.random.default_rng(1).lognormal(0, 0.15, len(years))
    rows = np.column_stack([years, catch.round(), index.round(1)]).tolist()
    return as_text([["Year", "Catch (t)", "Survey index"], *rows])


def samples():
    """What assets/samples holds, by path."""
    return {
        "flstock.rds": gzip.compress(rds(flstock(truth())), mtime=0),
        "Report.sso": report_sso(*two_sexes(first_age=0)),
        "mfdp.csv": mfdp_text(truth()).encode(),
        "catch-and-index.csv": catch_and_index_text().encode(),
        **{f"taf/{name}": content for name, content in taf_files(truth()).items()},
    }


if __name__ == "__main__":
    for path, content in samples().items():
        (SAMPLES / path).parent.mkdir(parents=True, exist_ok=True)
        (SAMPLES / path).write_bytes(content)
