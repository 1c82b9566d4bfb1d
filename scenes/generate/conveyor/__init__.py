"""A belt conveyor. The belt carries towards +x, the drive roller is at x = 0 and the operator stands at -y."""
