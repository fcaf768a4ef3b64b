"""What the add-ons for FreeCAD and Blender share. Each ships with its own copy of this package, so this is private.

An add-on keeps one `Editor` for each open model, runs its methods as `Task`s, and draws its `view`.
"""

from .editor import Editor, Step
from .task import Task
from .view import Explanation, Option, Point, Row, Sheet, View

__all__ = ["Editor", "Explanation", "Option", "Point", "Row", "Sheet", "Step", "Task", "View"]
