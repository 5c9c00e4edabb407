"""A document of any origin, recast in the Workbench's layers so that the writer knows one shape."""

from annograph.formats.options import WriteContext
from annograph.formats.story.recasting import meaning, syntax, time, words
from annograph.formats.story.recasting.draft import Draft
from annograph.model import Document


def recast(document: Document, context: WriteContext) -> Document:
    draft = Draft(document, context)
    words.add_words(draft)
    syntax.add_syntax(draft)
    meaning.add_reference(draft)
    time.add_time(draft)
    meaning.add_own_layers(draft)
    draft.account()
    return draft.story
