"""What the engine hands on: verdicts, the working behind them, and their JSON form."""
