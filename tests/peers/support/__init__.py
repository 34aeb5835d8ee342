"""What the tests of the exports share: federations, the command line and small engines."""
