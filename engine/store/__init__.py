"""How the workspace is kept on disk, and what is done when the disk lets it down."""
