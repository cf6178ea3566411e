"""What other programs call in their inner loops: lines of jobs, rows of problems, and C."""
