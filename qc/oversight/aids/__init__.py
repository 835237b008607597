"""Things for a reviewer to look at. They are InGrade's own, and hold nothing."""
