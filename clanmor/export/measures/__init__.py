"""The measures as rows, CSV, JSON and text. Their HTML report is in `export/html`."""
