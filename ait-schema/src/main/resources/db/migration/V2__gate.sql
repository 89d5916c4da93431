-- A check whose source is 'target' ran on own_tree with the target's version of these files, which judge the attempt.
ALTER TABLE attempt_check ADD COLUMN restored_json TEXT;

-- Whether the checks pass on the commit that the swarm started from. NULL until they have run there.
ALTER TABLE swarm ADD COLUMN base_passes BOOLEAN;
