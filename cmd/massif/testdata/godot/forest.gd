# Compares each node of trees.glb with its row of trees.csv, and casts a ray at the ground under it.
extends Node3D


func add_glb(path: String) -> Node:
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	if document.append_from_buffer(FileAccess.get_file_as_bytes(path), "", state) != OK:
		push_error("Godot refuses " + path)
	var scene := document.generate_scene(state)
	add_child(scene)
	return scene


func _ready() -> void:
	var ground: MeshInstance3D = add_glb("res://terrain.glb").find_child("terrain", true, false)
	ground.create_trimesh_collision()
	var trees := add_glb("res://trees.glb").get_children()
	var rows := FileAccess.get_file_as_string("res://trees.csv").strip_edges().split("\n").slice(1)
	if trees.size() != rows.size() or rows.size() < 100:
		push_error("there are %d nodes for %d rows" % [trees.size(), rows.size()])
	for _frame in 2:
		await get_tree().physics_frame
	for i in rows.size():
		check(trees[i], rows[i].split(","))
	print("drawn")


func check(tree: MeshInstance3D, row: PackedStringArray) -> void:
	var place := Vector3(float(row[1]), float(row[2]), float(row[3]))
	var east := Vector3.RIGHT.rotated(Vector3.UP, deg_to_rad(float(row[4]))) * float(row[5])
	var misplaced := tree.global_position.distance_to(place) > 0.01 or tree.global_basis.x.distance_to(east) > 0.01
	if misplaced or not tree.name.begins_with(row[0]):
		push_error("%s is at %s, and its row is %s" % [tree.name, tree.global_transform, row])
	# A cell's two triangles part from the bilinear height that a tree stands on.
	var reach := Vector3.UP * 8
	if get_world_3d().direct_space_state.intersect_ray(PhysicsRayQueryParameters3D.create(place + reach, place - reach)).is_empty():
		push_error("no ground holds %s" % tree.name)
