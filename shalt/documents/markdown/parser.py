"""markdown-it, for the blocks of a page. Their inline content is left to `shalt.messages`."""

from functools import cache

from markdown_it import MarkdownIt

from shalt.documents.markdown import extensions
from shalt.formats.decoding import MAX_NESTING


@cache
def parser(is_mdx: bool) -> MarkdownIt:
    """MDX has no indented code, and its tags are JSX with Markdown inside them."""
    md = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING + 10})
    md.enable("table").disable(["inline", *(["code", "html_block"] if is_mdx else [])])
    md.validateLink = lambda url: True  # type: ignore[method-assign]
    for rule in (extensions.verbatim, extensions.container, extensions.tag_line):
        interrupts = ["paragraph", "reference", "blockquote"]
        md.block.ruler.before("table", rule.__name__, rule, {"alt": interrupts})
    return md
