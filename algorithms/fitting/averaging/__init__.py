"""From the candidate shapes under one anomaly to one source, with error bars that hold them all."""
