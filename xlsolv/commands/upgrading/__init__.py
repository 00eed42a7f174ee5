"""Turns a workbook into today's format.

Three workbooks take part: the user's; the `original`, which is theirs as xlsolv made it; and a `fresh` one of today.
The user's against the original shows what they have typed and moved, and the original against the fresh one shows
where each cell has gone. The fresh sheets then take the place of the old ones inside the user's own file, so that
whatever else it holds stays as it is. `format_1/` holds the originals of that format, and is never regenerated.
"""
