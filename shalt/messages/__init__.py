"""The syntax inside a message. Only its words are translated."""

from shalt.messages.guard import Atom, Difference, atoms, differences
from shalt.messages.message import Message

__all__ = ["Atom", "Difference", "Message", "atoms", "differences"]
