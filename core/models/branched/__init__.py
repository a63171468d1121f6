"""What the centre disc and the channel disc share: trunks that fork into branches. Lengths are in √A₀."""
