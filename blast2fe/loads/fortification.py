from blast2fe.loads.methods.fortification import *  # noqa: F403  # TEMP15
