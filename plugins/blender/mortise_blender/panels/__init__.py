# SPDX-License-Identifier: GPL-3.0-or-later
"""The tab "Mortise" in the sidebar of the 3D view."""

from . import form, insertion, issues, project

CLASSES = [project.ProjectPanel, form.FormPanel, insertion.InsertionPanel, issues.IssuesPanel]
