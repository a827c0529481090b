"""Usage: workflow.py EVENT REPOSITORY BRANCH ARTIFACTS. Runs a paper's workflow on this machine.

It runs the steps of `.github/workflows/paper.yml` at that branch, each job in a folder of its own,
and stands in for GitHub's four actions. It knows only the syntax that the workflow uses, and stops
at any other. The cache is the folder ~/rdfig, which is simply left in place.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml

JOB_KEYS = {"needs", "if", "runs-on", "permissions", "outputs", "steps"}
STEP_KEYS = {"name", "id", "if", "run", "uses", "with", "continue-on-error"}


def holds(condition: str, facts: dict[str, str]) -> bool:
    """Evaluates comparisons with a text, joined by &&. An unknown name is an error."""

    def compare(term: str) -> bool:
        name, operator, text = term.split()
        return {"==": True, "!=": False}[operator] == (facts[name] == text.strip("'"))

    return all(compare(term) for term in re.sub(r"\$\{\{|\}\}", "", condition).split("&&"))


class Runner:
    def __init__(self, event: str, repository: str, branch: str, artifacts: str) -> None:
        self.repository, self.branch, self.artifacts = repository, branch, Path(artifacts)
        self.facts = {"github.event_name": event}
        show = ["git", "-C", repository, "show", f"{branch}:.github/workflows/paper.yml"]
        self.workflow = yaml.safe_load(subprocess.check_output(show))

    def act(self, step: dict[str, Any], folder: Path) -> None:
        action, options = step["uses"].split("@")[0], step.get("with", {})
        if action == "actions/checkout":
            subprocess.check_call(["git", "clone", "-q", "-b", self.branch, self.repository, folder])
        elif action == "actions/cache":
            is_hit = Path(options["path"]).expanduser().exists()
            self.facts[f"steps.{step['id']}.outputs.cache-hit"] = str(is_hit).lower()
        elif action == "actions/upload-artifact":
            source, target = folder / options["path"], self.artifacts / options["name"]
            shutil.rmtree(target, ignore_errors=True)
            target.mkdir(parents=True)
            for file in source.iterdir() if source.is_dir() else [source]:
                if options.get("include-hidden-files") or not file.name.startswith("."):
                    shutil.copy(file, target)
        elif action == "actions/download-artifact":
            shutil.copytree(self.artifacts / options["name"], folder / options["path"], dirs_exist_ok=True)
        else:
            raise NotImplementedError(action)

    def run_steps(self, steps: list[dict[str, Any]], folder: Path) -> bool:
        for step in steps:
            assert step.keys() <= STEP_KEYS, step
            if "if" in step and not holds(step["if"], self.facts):
                continue
            print("-->", step.get("name") or step["uses"], flush=True)
            if "uses" in step:
                self.act(step, folder)
                continue
            environment = os.environ | self.workflow["env"]
            code = subprocess.call(["bash", "-e", "-c", step["run"]], cwd=folder, env=environment)
            self.facts[f"steps.{step.get('id')}.outcome"] = "failure" if code else "success"
            if code and not step.get("continue-on-error"):
                return False
        return True

    def run(self) -> list[str]:
        """Returns the jobs that failed."""
        failed: list[str] = []
        for name, job in self.workflow["jobs"].items():
            assert job.keys() <= JOB_KEYS, job
            if job.get("needs") in failed or ("if" in job and not holds(job["if"], self.facts)):
                continue
            with tempfile.TemporaryDirectory() as folder:
                if not self.run_steps(job["steps"], Path(folder)):
                    failed.append(name)
                    continue
            for output, condition in job.get("outputs", {}).items():
                self.facts[f"needs.{name}.outputs.{output}"] = str(holds(condition, self.facts)).lower()
        return failed


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    if jobs := Runner(*sys.argv[1:]).run():
        sys.exit(f"These jobs failed: {' '.join(jobs)}")
