"""The scripts that make the tables of the book's methods, accuracy and speed pages."""
