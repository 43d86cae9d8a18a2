"""What `alphaloc analyze` and the workflow share: options, steps, hints, rows and the report."""
