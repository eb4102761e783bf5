"""LTI 1.3 Advantage: launches, deep linking, roster sync and grade passback.

`outgoing`, `services`, `verifying`, `registering`, `deep_links`, `rosters` and `sending` load
`requests` and `cryptography`. Every other module imports them only inside a function, so a school
without an LMS never pays for them.
"""
