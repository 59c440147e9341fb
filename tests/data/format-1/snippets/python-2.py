import numpy as np

import blast2fe

wave = blast2fe.free_field(100.0, np.linspace(10, 100, 1000))
print(wave.reflected_pressure.max(), wave.arrival[-1])

try:
    blast2fe.wave("1 kg", "500 m")
except blast2fe.RangeError as error:
    print(error)
