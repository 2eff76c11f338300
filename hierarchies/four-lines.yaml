# The reporting hierarchy of Burmeister (2009). A, B, D and G are the product lines.
- { id: Group }
- { id: F, parent: Group }
- { id: C, parent: F }
- { id: A, parent: C, nav: 10 }
- { id: B, parent: C, nav: 20 }
- { id: E, parent: F }
- { id: D, parent: E, nav: 30 }
- { id: G, parent: Group, nav: 40 }
