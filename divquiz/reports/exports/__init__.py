"""What a teacher can download, each as a `spreadsheets.Table`."""
