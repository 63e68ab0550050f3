"""What is kept: fiscal memory, working memory and journal, in one SQLite file."""
