{ nothing yet }
