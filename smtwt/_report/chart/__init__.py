"""The Gantt chart in Matplotlib."""
