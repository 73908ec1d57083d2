"""What a study is: its records, and their validation."""
