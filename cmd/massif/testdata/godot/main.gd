# Draws terrain.glb from above, north up, with 100 m to a pixel.
extends Node3D


func _ready() -> void:
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	if document.append_from_buffer(FileAccess.get_file_as_bytes("res://terrain.glb"), "", state) != OK:
		push_error("Godot refuses the GLB")
		return
	add_child(document.generate_scene(state))
	var camera := Camera3D.new()
	camera.set_orthogonal(100.0 * get_viewport().size.y, 1.0, 20000.0)
	camera.position.y = 10000.0
	camera.rotation.x = -PI / 2
	add_child(camera)
	camera.make_current()
	for _frame in 3:
		await RenderingServer.frame_post_draw
	print("drawn")
