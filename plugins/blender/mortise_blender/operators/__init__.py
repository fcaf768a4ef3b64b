# SPDX-License-Identifier: GPL-3.0-or-later
"""What the buttons do."""

from . import applying, choosing, files, navigation

CLASSES = [*files.CLASSES, *choosing.CLASSES, *applying.CLASSES, *navigation.CLASSES]
