# The case study of Burmeister (2009). He does not publish his scenarios, so these are constructed:
# ranks 45 to 55 are his printed rows, and the rest are simulated and shifted to his smoothed leaf SCRs.
name: Four product lines
hierarchy: ../hierarchies/four-lines.yaml
rules: ../rules/four-lines.yaml
scenarios: ../scenarios/four-lines.csv
