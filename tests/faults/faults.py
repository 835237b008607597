"""Each fault strikes the trial's own processes, and then does what a service manager would."""

import signal
import subprocess
import time
from contextlib import suppress

import psutil
import redis


def _kill(process, trial):
    process.kill()
    trial.linger()
    process.restart()


def kill_the_web_process(trial):
    _kill(trial.site.running["web"], trial)


def kill_a_worker(trial):
    _kill(trial.site.running[trial.rng.choice(["verdicts", "slow"])], trial)


def kill_one_process_of_a_worker(trial):
    worker = trial.site.running[trial.rng.choice(["verdicts", "slow"])]
    with suppress(psutil.NoSuchProcess):
        trial.rng.choice(trial.wait_for(lambda: worker.family()[1:])).kill()


def kill_beat(trial):
    _kill(trial.site.running["beat"], trial)


def stop_redis(trial):
    _kill(trial.site.redis, trial)


def flush_redis(trial):
    with redis.Redis.from_url(trial.site.redis.url) as server:
        server.flushall()


def restart_postgresql(trial):
    server = trial.site.postgres
    # SIGQUIT leaves no checkpoint, so the start is a crash recovery.
    server.child.send_signal(trial.rng.choice([signal.SIGINT, signal.SIGQUIT]))
    server.child.wait(60)
    trial.linger()
    server.restart()


def fill_the_disk(trial):
    postgres = getattr(trial.site, "postgres", None)
    writer = postgres or trial.site.running["web"]
    refused = trial.refusals()
    _limit_files(writer, 0)
    trial.wait_for(lambda: trial.refusals() > refused)
    _limit_files(writer, "unlimited")
    if postgres:  # it stops when it can't write its log
        postgres.restart()


def _limit_files(process, size):
    """Past this size a write fails, as it does on a full disk."""
    for member in process.family():
        command = ["prlimit", f"--pid={member.pid}", f"--fsize={size}:"]
        done = subprocess.run(command, user=process.options.get("user"), capture_output=True)
        assert done.returncode == 0 or not member.is_running(), done.stderr


def kill_in_mid_import(trial):
    """The kill comes as the file is being stored, unless the import is too quick for it."""
    number = trial.begin_import()
    trial.wait_for(lambda: trial.import_of(number)["state"] != "reading")
    time.sleep(trial.rng.uniform(0.1, 0.7))
    _kill(trial.site.running.get("slow") or trial.site.running["web"], trial)
    trial.cut_imports += not trial.is_imported(number)


_IN_BOTH = [kill_the_web_process, fill_the_disk, kill_in_mid_import]
FAULTS = {
    "embedded": _IN_BOTH,
    "production": [
        *_IN_BOTH,
        kill_a_worker,
        kill_one_process_of_a_worker,
        kill_beat,
        stop_redis,
        flush_redis,
        restart_postgresql,
    ],
}
