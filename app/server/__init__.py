"""The server: its routes, and how one request of the stage becomes one scene, in a thread or in a worker process."""
