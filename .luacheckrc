std = "lua54"
max_line_length = 110
-- These files set up the globals and the libraries that users' code sees.
globals = { "_G", "math", "string" }
