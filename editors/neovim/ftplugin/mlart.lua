-- Comments and indentation for ML-ART.

require("hop.buffer").configure("(* %s *)", "sr:(*,mb:*,ex:*)")
