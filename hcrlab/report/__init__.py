"""Tables, the HTML report and spreadsheets for a comparison."""
