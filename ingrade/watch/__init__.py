"""`ingrade watch`: sends a folder's files to the server. It needs neither Django nor a database."""
