"""Step 4: send prefixes to Dask workers and commit what comes back."""
