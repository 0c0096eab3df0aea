"""Made-up data, stand-in services and drivers that several tests share."""
