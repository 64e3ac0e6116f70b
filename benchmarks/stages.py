"""Run `mor ARGUMENTS` in this process, and print each stage's share of the time."""

import sys
import time
from collections import Counter
from typing import Any

from clanmor.cli import entry
from clanmor.context.postmortem.rewriter import Postmortem
from clanmor.context.prepost.pruner import Prepost
from clanmor.mor.lookup import Lookup
from clanmor.parser.megrasp.parser import Megrasp
from clanmor.parser.native.parser import NativeParser
from clanmor.pipeline.garbage import tune_for_batches
from clanmor.tagger.native.tagger import NativeTagger
from clanmor.tagger.post.tagger import ClassicTagger
from clanmor.ud.features import UdFeatures
from clanmor.ud.scheme import Scheme

STAGES: dict[str, list[tuple[type, str]]] = {
    "MOR": [(Lookup, "__missing__")],
    "context rules": [(Prepost, "apply"), (Postmortem, "apply")],
    "tagger": [(ClassicTagger, "tag"), (NativeTagger, "tag")],
    "parser": [(Megrasp, "parse"), (NativeParser, "parse")],
    "UD rules": [(Scheme, "mend"), (UdFeatures, "finish")],
}
spent: Counter[str] = Counter()


def time_method(stage: str, owner: type, name: str) -> None:
    method = getattr(owner, name)

    def timed(*arguments: Any) -> Any:
        start = time.perf_counter_ns()
        result = method(*arguments)
        spent[stage] += time.perf_counter_ns() - start
        return result

    setattr(owner, name, timed)


def main() -> None:
    for stage, methods in STAGES.items():
        for owner, name in methods:
            time_method(stage, owner, name)
    tune_for_batches()
    start = time.perf_counter_ns()
    status = entry.run(["mor", *sys.argv[1:]])
    total = time.perf_counter_ns() - start
    times = [total - spent.total(), *(spent[stage] for stage in STAGES)]
    print(*(f"{part / total:.0%}" for part in times))
    sys.exit(status)


if __name__ == "__main__":
    main()
