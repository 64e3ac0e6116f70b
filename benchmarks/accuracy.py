"""Every accuracy figure, from the independent scorer: `python -m benchmarks.accuracy`."""

import argparse
import tempfile
from pathlib import Path

from benchmarks import reference
from benchmarks.features import feature_accuracy
from benchmarks.reference import DATA, clanmor, named, print_heading, print_row, score

LANGUAGES = ("eng", "spa", "fra", "zho")
WITH_TREES = ("eng", "zho")


def tagged(source: Path, scratch: Path, *flags: object, mode: str = "strip") -> Path:
    folder = reference.stripped(source, Path(tempfile.mkdtemp(dir=scratch)), mode)
    clanmor("tag", folder, *flags, folder=scratch)
    return folder


def fidelity(scratch: Path, corpus: Path) -> None:
    print_heading("Same as CLAN, TalkBank's grammars", "%mor items", "%mor", "%gra")
    sets = [(f"reference/{code}", code, DATA / "reference" / code) for code in LANGUAGES]
    for name, code, source in [*sets, ("corpus", "eng", corpus)]:
        same = score("same", source, tagged(source, scratch, "--grammar", DATA / "grammars" / code))
        print_row(name, f"{same['mor_items']:,}", same["mor_same"], same["gra_same"] or "")


def bundled(scratch: Path, corpus: Path) -> None:
    adult, child, ud = (DATA / "gold" / name / "dev" for name in ("eng", "eve", "ud"))
    print_heading("Bundled English", "Figures")
    for kind, flags in (("native", []), ("best", ["--best"]), ("classic", ["--classic"])):
        figures = score("accuracy", adult, tagged(adult, scratch, *flags))
        print_row(f"eng/dev, {kind}", named(figures, "pos", "full", "las"))
        figures = score("child", child, tagged(child, scratch, *flags))
        print_row(f"eve/dev, {kind}", named(figures, "class", "uas"))
    print_row("ud/dev, native", named(score("audit", tagged(ud, scratch)), "unknown"))
    ours = tagged(corpus, scratch)
    figures = score("audit", ours) | score("same", corpus, ours)
    print_row("corpus, native", named(figures, "unknown", "morphemes", "ambiguous", "bad_trees"))
    figures = score("same", corpus, tagged(corpus, scratch, "--best"))
    print_row("corpus, best", named(figures, "morphemes"))
    treebank = reference.unpack("gold/ud-adult/conllu.tar.xz", "dev", scratch)
    adult_ud = reference.stripped(treebank, scratch / "ud-adult", "from-conllu")
    for flags in (["--ud"], ["--ud", "--best"]):
        for name, gold in (("ud/dev", ud), ("ud-adult/dev", adult_ud)):
            ours = tagged(gold, scratch, *flags)
            figures = score("audit", ours) | score("accuracy", gold, ours)
            cell = named(figures, "pos", "lemma", "las", "uas", "bad_trees")
            print_row(f"{name}, {' '.join(flags)}", cell)
        figures = feature_accuracy(treebank, ours, scratch)
        print_row(f"ud-adult/dev, features, {' '.join(flags)}", named(figures, *figures))
    ours = tagged(corpus, scratch, "--ud")
    clanmor("check", ours, folder=scratch)
    print_row("corpus, --ud", "check is clean, " + named(score("audit", ours), "bad_trees"))


def retrained(scratch: Path) -> None:
    titles = ("pos", "full", "LAS", "LAS from gold %mor", "leftover ^", "ill-formed trees")
    print_heading("Trained on train, scored on dev", *titles)
    for code in LANGUAGES:
        train, dev = DATA / "gold" / code / "train", DATA / "gold" / code / "dev"
        classic, native = scratch / f"classic-{code}", scratch / f"native-{code}"
        clanmor("grammar", "new", classic, "--from", DATA / "grammars" / code, folder=scratch)
        clanmor("posttrain", "+M.", "+c", train, folder=classic)
        if code in WITH_TREES:
            clanmor("megrasp", "-t", train, folder=classic)
        clanmor("train", train, "--grammar", classic, "--out", native, folder=scratch)
        for kind, grammar in (("classic", classic), ("native", native)):
            ours = tagged(dev, scratch, "--grammar", grammar)
            figures, audit = score("accuracy", dev, ours), score("audit", ours)
            las = gold_las = bad_trees = ""
            if code in WITH_TREES:
                parsed = tagged(dev, scratch, "--grammar", grammar, "--keep-mor", mode="gold-mor")
                las, gold_las = str(figures["las"]), str(score("accuracy", dev, parsed)["las"])
                bad_trees = str(audit["bad_trees"])
            scores = (figures["pos"], figures["full"], las, gold_las, audit["ambiguous"], bad_trees)
            print_row(f"{code}, {kind}", *scores)


def main() -> None:
    parts = ("fidelity", "bundled", "retrained")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts, help="default: all three")
    wanted = parser.parse_args().part
    with reference.scratch_folder() as scratch:
        corpus = reference.unpack_corpus(scratch)
        if wanted in (None, "fidelity"):
            fidelity(scratch, corpus)
        if wanted in (None, "bundled"):
            bundled(scratch, corpus)
        if wanted in (None, "retrained"):
            retrained(scratch)


if __name__ == "__main__":
    main()
