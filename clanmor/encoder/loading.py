"""The tagger and parser of --best, or a plain reason why they cannot be had."""

from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.encoder.blend import CLASSIC_BLEND, UD_BLEND, Blend
from clanmor.errors import ClanmorError, ModelError
from clanmor.parser.native.parser import load_native_parser
from clanmor.tagger.native.tagger import load_native_tagger

if TYPE_CHECKING:
    from clanmor.encoder.parser import EncoderParser
    from clanmor.encoder.tagger import EncoderTagger


def load_best(
    path: Path, tagger_path: Path, parser_path: Path, ud: bool, blend: Blend | None = None
) -> tuple["EncoderTagger", "EncoderParser"]:
    """The encoder at `path`, working with the scheme's default tagger and parser."""
    _require_libraries()
    from clanmor.encoder.file import CLASSIC, UD
    from clanmor.encoder.model import Encoder
    from clanmor.encoder.parser import EncoderParser
    from clanmor.encoder.tagger import EncoderTagger

    encoder, scheme = Encoder(path), UD if ud else CLASSIC
    if scheme not in encoder.schemes:
        cause = f"this encoder was not trained for the {'UD' if ud else 'classic'} scheme."
        raise ModelError(cause, path, remedy="Leave out --best.")
    blend = blend or (UD_BLEND if ud else CLASSIC_BLEND)
    parser = EncoderParser(encoder, scheme, load_native_parser(parser_path), blend)
    return EncoderTagger(encoder, scheme, load_native_tagger(tagger_path), parser), parser


def _require_libraries() -> None:
    try:
        import onnxruntime  # noqa: F401
        import tokenizers  # noqa: F401
    except ImportError as error:
        raise ClanmorError(
            f"--best needs onnxruntime and tokenizers, which could not be loaded ({error}).",
            remedy='Install them by typing, in the clanmor folder: pip install ".[best]"',
        ) from None
