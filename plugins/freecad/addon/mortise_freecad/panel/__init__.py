"""The dock panel, with one module for each of its tabs."""

from .dock import Panel

__all__ = ["Panel"]
