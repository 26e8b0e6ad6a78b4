"""What the calls give back that can plot and export itself. `welly_ml` has its public names."""
