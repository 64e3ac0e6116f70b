"""Time and memory of adorning a novel: `python -m benchmarks.adorn`. Needs Linux or macOS.

The novel is 150,000 words of written and spoken English from the UD treebanks, set in chapters
with dialogue, emphasis, notes and page breaks. No sentence of it is there twice.
"""

import html
import random
import re
import sys
import tarfile
from collections.abc import Iterator
from itertools import count, islice

from benchmarks.reference import DATA, print_heading, print_row, scratch_folder
from benchmarks.speed import measure

WORDS = 150_000
MOST_SECONDS, MOST_MEGABYTES = 15, 500
_HEADER = (
    "<teiHeader><fileDesc><titleStmt><title>A novel</title></titleStmt><publicationStmt><p/>"
    "</publicationStmt><sourceDesc><p/></sourceDesc></fileDesc></teiHeader>"
)


def sentences() -> Iterator[str]:
    with tarfile.open(DATA / "gold" / "ud-adult" / "conllu.tar.xz") as archive:
        members = sorted(archive.getmembers(), key=lambda member: member.name, reverse=True)
        files = filter(None, map(archive.extractfile, members))
        text = "".join(file.read().decode() for file in files)
    words = 0
    for sentence in dict.fromkeys(re.findall(r"(?m)^# text = (.*)", text)):
        yield html.escape(sentence, quote=False)
        if (words := words + len(sentence.split())) >= WORDS:
            return
    sys.exit("The treebanks are too short.")


def novel() -> str:
    chance = random.Random(1)
    shapes = ["{}"] * 12 + ["“{}”"] * 5 + ["<hi>{}</hi>", "<note>{}</note>", "<pb/>{}"]
    marked = (chance.choice(shapes).format(sentence) for sentence in sentences())
    paragraphs = iter(lambda: " ".join(islice(marked, chance.randint(1, 8))), "")
    chapters = []
    for number in count(1):
        if not (body := "".join(f"<p>{text}</p>\n" for text in islice(paragraphs, 100))):
            break
        chapters.append(f"<div><head>Chapter {number}</head>\n{body}</div>\n")
    text = f"<text><body>\n{''.join(chapters)}</body></text>"
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0">{_HEADER}{text}</TEI>\n'


def main() -> int:
    is_slow = False
    with scratch_folder() as scratch:
        books = scratch / "books"
        books.mkdir()
        (books / "novel.xml").write_text(novel(), "utf-8")
        measure(["tag", "--text", "hello ."], None, scratch)  # fills the grammar's cache
        print_heading(f"{WORDS:,} words", "seconds", "MB")
        for flags in ([], ["--ud"]):
            seconds, megabytes, _ = measure(["adorn", "novel.xml", *flags], books, scratch)
            print_row(" ".join(["clanmor adorn", *flags]), f"{seconds:.1f}", f"{megabytes:.0f}")
            is_slow |= seconds > MOST_SECONDS or megabytes > MOST_MEGABYTES
        print_row("at most", MOST_SECONDS, MOST_MEGABYTES)
    return int(is_slow)


if __name__ == "__main__":
    sys.exit(main())
