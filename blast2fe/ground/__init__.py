"""The ground: its layers, its weight, the soil column, ground shock, and raft and pile springs."""
