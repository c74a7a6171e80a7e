# What Doxygen gets to see of a header. It would link to private types that it does not describe.
/^ private:/,/^};/ { /^};/!d }
# In a comment, #id is the number of an instance and no link.
/^ *\/\/\// s/ #/ \\#/g
