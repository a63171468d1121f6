"""What a user asks for and gets back: requests, results, sweeps and curves."""
