/**
 * The fields of the daemon's answers that the page reads. The records in dev.ait.schema and dev.ait.daemon.server.web
 * define them.
 */

/**
 * @typedef {object} Attempt
 * @property {string} id
 * @property {string} name
 * @property {string} intent_id
 * @property {string} intent_title
 * @property {string} agent_id
 * @property {?string} agent_model
 * @property {boolean} workspace_present
 * @property {string} branch
 * @property {?string} base_ref_name
 * @property {string} head_oid
 * @property {string} started_at
 * @property {?string} ended_at
 * @property {string} reported_status
 * @property {string} verified_status
 * @property {?string} result_promotion_ref
 * @property {?string} trash_path
 */

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {string} title
 * @property {string} since
 * @property {?string} target
 * @property {{ id: string, agent_id: string, state: string, marker: ?string, tokens: ?number, cost_usd: ?number }} attempt
 * @property {?{ files: number, insertions: number, deletions: number, behind: number, conflicts: string[] }} work
 * @property {?{ verdict: string, passed: number, failed: number }} checks
 * @property {?{ waits_for: ?string, host: ?string }} activity
 * @property {?{ own_versions: string[], verdict: ?string, checker: ?string, feedback: ?string, verdict_is_stale: boolean, overrides: string[] }} gate
 * @property {?string} problem
 */

/**
 * @typedef {object} Detail
 * @property {Attempt} attempt
 * @property {{ observed_tool_calls: number, prompts: string[] }} evidence_summary
 * @property {{ outcome_class: string, reasons: string[] }} outcome
 * @property {{ held_back?: string[] }} files
 * @property {{ commit_oid: string, subject: string, insertions: number, deletions: number }[]} commits
 * @property {Check[]} checks
 */

/**
 * @typedef {object} Entry
 * @property {string} at
 * @property {string} kind
 * @property {?string} text
 * @property {?string} tool
 * @property {?boolean} success
 * @property {{ path: string }[]} files
 * @property {?{ number: number, id: string, author: string, files: FileChange[] }} checkpoint
 */

/**
 * @typedef {object} BlameLine
 * @property {number} line
 * @property {?string} commit
 * @property {"agent" | "human" | "unknown"} origin
 * @property {"tool" | "attempt" | "matched" | "imported" | "none"} evidence
 * @property {?string} attempt_name
 * @property {?string} intent
 * @property {?string} agent_id
 * @property {?string} model
 * @property {?string} prompt
 * @property {?string} tool
 * @property {string} author
 * @property {string} text
 */

/**
 * @typedef {object} Subtask
 * @property {string} id
 * @property {string} task
 * @property {string[]} depends_on
 * @property {string} agent
 * @property {string} state
 * @property {?string} reason
 * @property {?string} attempt_name
 * @property {?string} started_at
 * @property {?string} ended_at
 * @property {?boolean} checks_passed
 * @property {?number} tokens
 * @property {Round[]} rounds
 * @property {string[]} own_versions
 * @property {string[]} refused
 * @property {?number} silent_seconds
 */

/**
 * @typedef {object} Swarm
 * @property {string} name
 * @property {string} intent_id
 * @property {string} task
 * @property {string} kind
 * @property {string} state
 * @property {boolean} succeeded
 * @property {string} target
 * @property {string} started_at
 * @property {?string} ended_at
 * @property {?string} problem
 * @property {Subtask[]} subtasks
 * @property {QueueEntry[]} merge_queue
 * @property {?boolean} checks_pass_on_base
 * @property {Rank[]} ranking
 */

/**
 * @typedef {object} Rank
 * @property {number} place
 * @property {?string} attempt_name
 * @property {boolean} eligible
 * @property {?string} verdict
 * @property {number} files
 * @property {number} insertions
 * @property {number} deletions
 * @property {string[]} reasons
 */

/**
 * @typedef {object} StatsRow
 * @property {string} key
 * @property {number} attempts
 * @property {number} promoted
 * @property {number} discarded
 * @property {?number} input_tokens
 * @property {?number} cached_tokens
 * @property {?number} output_tokens
 * @property {?number} cost_usd
 * @property {number} lines_landed
 * @property {number} lines_standing
 */

/**
 * @typedef {{ path: string, insertions: number, deletions: number }} FileChange
 * @typedef {{ source: string, command: string, exit_code: number, passed: boolean, duration_ms: number, at: string, output: string }} Check
 * @typedef {{ round: number, commit: string, checker: string, request: string, verdict: ?string, feedback: string, started_at: string, ended_at: ?string }} Round
 * @typedef {{ id: string, title: string, description: ?string, status: string, created_at: string }} Intent
 * @typedef {Entry & { attempt_name: string }} AttemptEvent
 * @typedef {{ number: number, kind: string, summary: string, at: string, undoes: ?number, undone_by: ?number }} Operation
 * @typedef {{ intent_id: string, title: string, size: number, swarm: ?string, rows: Row[] }} Group
 * @typedef {{ detail: Detail, row: Row, rounds: Round[], siblings: number, swarm: ?string, closing: ?string, task: string, terminal: ?string }} Shown
 * @typedef {{ repository: string, running: Row[], swarms: { name: string, ended: boolean, succeeded: boolean, attempt_ids: string[] }[] }} Summary
 * @typedef {{ subtask: string, attempt_name: ?string, state: string, reason: ?string }} QueueEntry
 * @typedef {{ subtasks: { id: string, role: string, task: string, files: string[], depends_on: string[] }[] }} SwarmPlan
 * @typedef {{ base: string, tree: string, patch: string, cut: boolean }} Patch
 * @typedef {{ conflict: boolean, count: number, first: { name: string, paths: string[] }[] }} Rivals
 * @typedef {{ attempt: Attempt, call: ?string, called_at: ?string, checks: Check[], review: ?Round, other_attempts: Attempt[] }} Story
 * @typedef {{ target: string, strategy: string, new_branch: boolean, files: string[], conflicts: string[], obstacles: string[], checks: string[], objections: string[], unmet: string[] }} Plan
 * @typedef {{ attempt: Attempt, operation: ?number, held_back: string[] }} Done
 * @typedef {{ standing: string, stale: boolean, attempt_id: ?string, changed_files: string[], updated_at: string }} Remembered
 * @typedef {{ kind: string, id: string, title: string, text: string, source: string, metadata: Remembered }} Hit
 * @typedef {{ id: string, topic: ?string, body: string, source: string, updated_at: string, standing: string, attempt_id: ?string, files: string[] }} Note
 */

/**
 * @template T
 * @typedef {{ rows: T[], more: boolean, page_size: number }} Rows
 */

/**
 * @typedef {object} Answers
 * @property {Summary} summary
 * @property {{ groups: Group[], counts: Record<string, number>, page_size: number }} board
 * @property {Row[]} work
 * @property {Record<string, Rivals>} conflicts
 * @property {{ intent: Intent, size: number, swarm: ?string, judged: boolean, rows: Row[], ranking: Rank[] }} compare
 * @property {Swarm[]} swarms
 * @property {Swarm} swarm
 * @property {{ hits: Hit[], notes: Note[] }} memory
 * @property {Rows<Row | Intent | AttemptEvent>} query
 * @property {{ stats: { by: string, rows: StatsRow[], total: StatsRow }, days: { day: string, attempts: number, promoted: number }[] }} stats
 * @property {Rows<Operation>} history
 * @property {Shown} attempt
 * @property {Patch} diff
 * @property {Entry[]} timeline
 * @property {Patch} checkpoint
 * @property {{ agent: string, hooks: string }} logs
 * @property {{ paths: string[], matches: number }} files
 * @property {{ path: string, lines: string[], runs: BlameLine[] }} blame
 * @property {{ lines: BlameLine[], story: ?Story }} story
 * @property {Plan} plan
 * @property {Done} promote
 * @property {Done} discard
 * @property {Done} rewind
 * @property {Operation} undo
 * @property {string[]} agents
 * @property {Attempt} prompt
 * @property {{ agents: string[], checks: string[], auto_merge: boolean }} choices
 * @property {Attempt} start
 * @property {Attempt} kill
 * @property {SwarmPlan} split
 * @property {Swarm} launch
 * @property {Swarm} stop
 * @property {Swarm} resume
 * @property {{ entries: QueueEntry[] }} queue
 * @property {{ merge: { entries: QueueEntry[] }, operation: ?number }} merge
 */

export {};
