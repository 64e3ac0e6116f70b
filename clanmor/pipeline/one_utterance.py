"""Tagging one utterance that is in no file."""

from typing import NamedTuple

from clanmor.chat.selection import Selection, precode
from clanmor.chat.transcript import Transcript
from clanmor.errors import Problem, TranscriptError
from clanmor.grammar.catalog import choose_grammar
from clanmor.pipeline.annotator import Annotator
from clanmor.pipeline.batch import Settings
from clanmor.pipeline.chain import Chain
from clanmor.pipeline.intake import Intake
from clanmor.pipeline.unknown.tally import UnknownWords, added_word_warnings


class TaggedText(NamedTuple):
    tiers: str
    unknown: UnknownWords
    notices: list[Problem]


def tag_text(text: str, settings: Settings) -> TaggedText:
    """`text` is a main line, with or without its speaker. Its precode picks the grammar."""
    language = precode(text)
    folder = settings.folder(choose_grammar(settings.grammar, language))
    chain = Chain(folder, settings.options)
    notices = chain.load() + added_word_warnings(folder)
    selection = Selection(languages=(language,) if language else ())
    annotator = Annotator(chain, Intake(selection, fold_capitals=settings.intake.fold_capitals))
    line = " ".join(text.split())
    try:
        transcript = Transcript((line if line.startswith("*") else f"*CHI:\t{line}") + "\n")
        prepared = annotator.prepare(transcript)
        annotator.annotate([prepared])
    except TranscriptError as error:
        raise error.at(None) from None
    notices += [problem._replace(line=None) for problem in prepared.report.notices]
    unknown = UnknownWords(lambda _: folder)
    for found in prepared.report.unknown:
        unknown.add(found.word, folder.path, None)
    return TaggedText(str(transcript).partition("\n")[2], unknown, notices)
