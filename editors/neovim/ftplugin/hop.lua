-- Comments and indentation for HOP.

require("hop.buffer").configure("-- %s", "s1:{-,mb:-,ex:-},:--")
