"""Files and arrays to one screened, time-weighted record."""
