"""A long trial on Linux: python -m tests.faults production --faults 150"""

import argparse
import json
import tempfile
from pathlib import Path

from tests.faults.faults import FAULTS
from tests.faults.trial import run_trial

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("mode", choices=FAULTS)
parser.add_argument("--faults", type=int, default=200)
parser.add_argument("--seed", type=int, default=1)
args = parser.parse_args()
with tempfile.TemporaryDirectory() as folder:
    print(json.dumps(run_trial(args.mode, args.faults, args.seed, Path(folder)), indent=2))
