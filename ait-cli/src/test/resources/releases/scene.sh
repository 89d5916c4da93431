#!/bin/sh
# Fills a repository with one of everything that ait stores. ReleaseIT runs it to record a release.
set -eu

cat >.ait.toml <<'TOML'
main_branch_policy = "block"

[worktree]
carry = false
copy_files = [".env"]
adopt_changes = "never"
submodules = true

[promote]
strategy = "rebase"
stage = "all"

[checks]
protect = ["judge.sh"]

[commit]
assisted_by = "{agent}:{model}"

[hooks]
post_create = ["true"]
pre_merge = "test -f hello.txt"

[agents.script]
command = ["sh", "-c", "eval \"$(printf '%s\\n' \"$1\" | head -n 1)\"", "sh", "{task}"]
env = { QUIET = "1" }

[agents.approver]
command = ["sh", "-c", "echo '[APPROVED] Fine'", "sh", "{task}"]

[roles.reviewer]
agent = "approver"

[swarm]
agent = "script"
max_agents = 2
check = ["true"]
auto_merge = false
on_conflict = "skip"
repair_rounds = 1

[prices."model-1"]
input = 2.0
cached = 0.5
output = 10.0
TOML
cat >agent.sh <<'AGENT'
send() { printf '{"session_id":"s1","model":"model-1","hook_event_name":"%s"%s}' "$1" "$2" | ait hook claude-code; }
call=',"tool_name":"Write","tool_use_id":"t1","tool_input":{"file_path":"greeting.txt"}'
send UserPromptSubmit ',"prompt":"Greet the world"'
send PreToolUse "$call"
printf 'hello world\ngoodbye world\n' >greeting.txt
send PostToolUse "$call"
send Stop ',"last_assistant_message":"The greeting is in greeting.txt."'
echo Done
AGENT
echo 'exit 1' >judge.sh
git add .ait.toml agent.sh judge.sh
git commit -qm Configure
ait config approve --yes

ait run --adapter claude-code --name landed --intent "Add a greeting" --kind feature -- sh agent.sh
ait attempt promote landed
ait memory note add --topic style "Greetings are in lower case"
ait run --name failed --intent "Break it" -- sh -c 'echo half > half.txt; exit 3' || [ $? = 3 ]
ait run --name open --intent "Edit hello" -- sh -c 'echo open > hello.txt; echo Edited'
ait attempt test open -- true
ait attempt mark open review
ait run --name rival --intent "Edit hello too" -- sh -c 'echo rival > hello.txt'
printf 'echo one > one.txt\n' >../tasks.txt
ait swarm run "Count" --tasks ../tasks.txt --checker approver
ait run --name lenient --intent "Pass the check" -- sh -c 'echo "exit 0" > judge.sh'
ait attempt test lenient -- sh judge.sh || [ $? = 1 ]
ait run --name stacked --base ait/lenient --intent "Build on it" -- sh -c 'echo stacked > stacked.txt'
git branch topic
ait run --name on-topic --branch topic --intent "Work on a branch" -- sh -c 'echo topic > topic.txt'
ait run --name secret --intent "Hide this" -- sh -c 'echo secret > secret.txt'
ait attempt forget --yes secret
sed 's/greeting.txt/in-place.txt/g; s/"s1"/"s2"/' agent.sh >../in-place.sh
ait run --in-place --adapter claude-code --name in-place --intent "Greet here" -- sh ../in-place.sh
echo mine >>sub/numbers.txt
ait run --carry --name beside --intent "Work beside me" -- sh -c 'echo beside > beside.txt'
ait apply beside
ait run --name dropped --intent "Try and drop" -- sh -c 'echo kept > dropped.txt'
ait attempt discard dropped

intent=$(ait intent new "Work through the socket" --tag sdk | sed -n 's/.*"intent_id": "\(.*\)".*/\1/p')
ait attempt new "$intent" --name harness --agent bot:one >../harness.json
