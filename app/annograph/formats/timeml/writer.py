"""From a `Document` to TimeML."""

from annograph.formats.options import WriteContext
from annograph.formats.timeml import vocabulary as v
from annograph.formats.timeml.markup import render
from annograph.formats.timeml.restore import restore
from annograph.formats.timeml.to_121 import Version121
from annograph.formats.timeml.to_draft2 import Draft2
from annograph.formats.xml import require_xml_characters
from annograph.model import Document


def write(document: Document, context: WriteContext) -> str:
    """A TimeML document in its own dialect, unless another is asked for; any other as 1.2.1."""
    own = document.dialect if document.format == "timeml" and document.dialect in v.DIALECTS else None
    wanted = context.variant or own
    if wanted and (wanted == own or (wanted == "draft2" and own in v.DRAFT_DIALECTS)):
        markup = restore(document, context, wanted)
    elif wanted in v.DRAFT_DIALECTS:
        markup = Draft2(document, context).run()
    else:
        markup = Version121(document, context).run()
    output = render(markup, lambda _: context.lose("ag:anchor"))
    if markup.root and markup.quoted:
        require_xml_characters(output, "TimeML")
    return output
