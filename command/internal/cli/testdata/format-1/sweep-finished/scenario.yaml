format: 1
scenario: delay
name: delay
agents: 3
dim: 2
rounds: 200
seed: 1
trials: 2
every: 50
vary:
    - algorithm=tracking,drgfmd-wa
