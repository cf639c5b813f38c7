package stage

import "sync"

// A lazy value is found when it is first asked for. A failure, such as a cancelled context, is not remembered.
type lazy[T any] struct {
	mutex sync.Mutex
	value T
	found bool
}

func (l *lazy[T]) get(find func() (T, error)) (T, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	var err error
	if !l.found {
		l.value, err = find()
		l.found = err == nil
	}
	return l.value, err
}
