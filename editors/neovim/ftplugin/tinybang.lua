-- Comments and indentation for TinyBang.

require("hop.buffer").configure("// %s", "://,:#")
