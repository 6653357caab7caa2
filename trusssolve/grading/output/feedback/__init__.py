"""What each student is told: as text, as a page, and in the zip that a platform takes back."""

from trusssolve.grading.output.feedback.folder import write_feedback

__all__ = ["write_feedback"]
