"""What a plant and a layout are: instances, layouts, rules, distance and the checker."""
