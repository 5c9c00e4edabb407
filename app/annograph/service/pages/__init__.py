"""The web page: serving its files, and the data that its views draw."""
